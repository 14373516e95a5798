-- Which of so many equal sectors holds a direction. Sector 0 is centred on north, and each includes
-- its anticlockwise edge.
create or replace macro sector_number(dir_deg, sectors) as
bin_number(dir_deg + 180e0 / sectors, 360e0 / sectors) % sectors;
