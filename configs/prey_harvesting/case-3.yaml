description: Case 3, for r from 2 to 3.6 and varying h, with the orbit diagram in h at its last r
model: prey_harvesting
parameters: {r: 3.6, a: 1.3, b: 3.34, c: 0.9, h: 0.8}
start: {x: 0.4, y: 0.3}
continuation: {parameter: h, range: [0, 1]}
curves: {parameter: r, range: [2, 3.6]}
certify: {digits: 30}
sweep: {parameter: h, range: [0, 1], transient: 20000}
plane:
  x: {parameter: r, range: [2, 3.6], points: 320}
  y: {parameter: h, range: [0, 1], points: 240}
