description: Propositions 2.2 to 2.4 as formulas
model: euler_lotka_volterra
parameters: {delta: 0.3, a: 2, b: 2, m: 0.8, d: 0.5}
bounds: {x: [0, 2], y: [0, 5]}
fixed_points: {period: 1}
symbolic: {parameter: delta}
