description: Theorem 1 as formulas, at the values of example 2
model: holling_ii
parameters: {r: 1.75, a: 0.3, b: 0.27, c: 0.02, d: 0.35}
bounds: {x: [0, 2], y: [-5, 5]}
fixed_points: {period: 1}
symbolic: {parameter: b}
