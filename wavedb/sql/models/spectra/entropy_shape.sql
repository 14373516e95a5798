-- The maximum-entropy spreading but for a factor, 1 / |1 - phi1 exp(-i theta) - phi2 exp(-2 i theta)|^2,
-- where x and y are the cosine and sine of theta.
create or replace macro entropy_shape(phi1x, phi1y, phi2x, phi2y, x, y) as
1 / (
    1e-12
    + (x - phi1x - phi2x * x - phi2y * y) * (x - phi1x - phi2x * x - phi2y * y)
    + (y - phi1y - phi2y * x + phi2x * y) * (y - phi1y - phi2y * x + phi2x * y)
);
