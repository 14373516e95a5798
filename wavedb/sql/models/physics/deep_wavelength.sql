-- Wavelength in deep water, g T² / 2π, m. Null unless the period is above zero.
create or replace macro deep_wavelength(period_s) as
gravity() * power(above_zero(period_s), 2) / (2 * pi());
