name: seasons
description: Two patches that breed in one season and mix in the other.
forcing: {t: 2}
sizes: {N: 2}
parameters: {r: 2.5, d: 0.1}
equations:
  x[i = 1..N]: if(t == 0, r*x[i]*(1 - x[i]), (1 - d)*x[i] + d*x[N + 1 - i])
start: {x: 0.6}
