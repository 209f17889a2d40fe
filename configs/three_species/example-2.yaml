description: Example 2, where the second prey dies out
model: three_species
parameters: {r: 0.99, a: 0.00095, b: 0.085, c: 0.25, d: 0.005, e: 0.09, f: 0.05}
start: {x: 0.06, y: 0.02, z: 0.015}
bounds: {x: [0, 5], y: [0, 2], z: [0, 5]}
fixed_points: {period: 1}
orbit: {steps: 12000}
