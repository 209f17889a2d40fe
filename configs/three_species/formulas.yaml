description: Propositions 2 to 4 as formulas, at the values of example 1; the paper also lets a be negative
model: three_species
parameters: {r: 1.85, a: 0.45, b: 0.99, c: 0.99, d: 0.39, e: 0.23, f: 2.3}
bounds: {x: [0, 5], y: [0, 2], z: [0, 5]}
fixed_points: {period: 1}
symbolic: {parameter: r, any_sign: [a]}
