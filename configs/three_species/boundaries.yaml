description: The invasion and stability boundaries in r and f
model: three_species
parameters: {r: 1.65, a: 0.45, b: 0.93, c: 0.8, d: 0.45, e: 0.15, f: 2.25}
start: {x: 0.5, y: 0.2, z: 0.5}
bounds: {x: [0, 5], y: [0, 2], z: [0, 5]}
continuation: {parameter: r, range: [0.8, 4], from: all}
curves: {parameter: f, range: [0.3, 3.5]}
plane:
  x: {parameter: r, range: [0.8, 4], points: 320}
  y: {parameter: f, range: [0.3, 3.5], points: 240}
