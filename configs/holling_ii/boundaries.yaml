description: Where the predator invades, and where coexistence loses its stability, in r and a
model: holling_ii
parameters: {r: 2, a: 0.85, b: 0.22, c: 0.27, d: 0.6}
start: {x: 0.2, y: 0.4}
bounds: {x: [0, 2], y: [0, 9]}
continuation: {parameter: r, range: [0.8, 4], from: all}
curves: {parameter: a, range: [0.45, 1.2]}
plane:
  x: {parameter: r, range: [0.8, 4], points: 320}
  y: {parameter: a, range: [0.45, 1.2], points: 240}
