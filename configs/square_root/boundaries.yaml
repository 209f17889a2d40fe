description: The flips of periods 1, 2 and 4 and the Neimark-Sacker curve in mu and delta
model: square_root
parameters: {delta: 1.3, mu: 2, alpha: 1.05, beta: 1.999, gamma: 1.467}
start: {x: 0.7, y: 0.38}
continuation: {parameter: mu, range: [1, 5.5], max_period: 4}
curves: {parameter: delta, range: [0.5, 1.6]}
plane:
  x: {parameter: mu, range: [1, 5.5], points: 320}
  y: {parameter: delta, range: [0.5, 1.6], points: 240}
