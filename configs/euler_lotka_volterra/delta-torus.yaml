description: The set H_D, a Neimark-Sacker point at delta = -G/H
model: euler_lotka_volterra
parameters: {delta: 0.3, a: 2, b: 2, m: 0.8, d: 0.5}
start: {x: 0.3, y: 0.7}
continuation: {parameter: delta, range: [0.05, 3]}
