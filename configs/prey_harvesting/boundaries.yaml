description: The invasion and stability boundaries in r and h
model: prey_harvesting
parameters: {r: 2, a: 1.3, b: 3.34, c: 0.9, h: 0.1}
start: {x: 0.4, y: 0.3}
bounds: {x: [0, 2], y: [0, 9]}
continuation: {parameter: r, range: [0.8, 5], from: all}
curves: {parameter: h, range: [0, 1.5]}
plane:
  x: {parameter: r, range: [0.8, 5], points: 320}
  y: {parameter: h, range: [0, 1.5], points: 240}
