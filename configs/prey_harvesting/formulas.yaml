description: Propositions 1 to 3 as formulas
model: prey_harvesting
parameters: {r: 2, a: 2, b: 3, c: 0.8, h: 0.1}
bounds: {x: [0, 2], y: [0, 5]}
fixed_points: {period: 1}
symbolic: {parameter: r}
