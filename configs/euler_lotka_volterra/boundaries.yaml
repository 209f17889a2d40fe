description: The sets F_D1, F_D2 and H_D as curves in b and delta
model: euler_lotka_volterra
parameters: {delta: 1.2, a: 2, b: 1.2, m: 0.8, d: 0.5}
start: {x: 0.55, y: 0.7}
continuation: {parameter: b, range: [0.4, 2.4]}
curves: {parameter: delta, range: [0.4, 4]}
plane:
  x: {parameter: b, range: [0.4, 2.4], points: 320}
  y: {parameter: delta, range: [0.4, 4], points: 240}
