description: Example 1, where the first prey dies out
model: three_species
parameters: {r: 1.85, a: 0.45, b: 0.99, c: 0.99, d: 0.39, e: 0.23, f: 2.3}
start: {x: 0.2, y: 0.3, z: 0.4}
bounds: {x: [0, 5], y: [0, 2], z: [0, 5]}
fixed_points: {period: 1}
orbit: {steps: 200}
