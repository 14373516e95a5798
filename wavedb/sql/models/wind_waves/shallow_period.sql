-- g T / U_A in shallow water at the dimensionless fetch x, null for no limit, where b is the depth term
-- of equation 3-40 of the Shore Protection Manual (1984).
create or replace macro shallow_period(x, b) as
7.54 * b * coalesce(tanh(0.0379 * cbrt(x) / b), 1);
