description: Example 3, and all five fixed points
model: three_species
parameters: {r: 1.65, a: 0.45, b: 0.93, c: 0.8, d: 0.45, e: 0.15, f: 2.25}
start: {x: 0.2, y: 0.3, z: 0.4}
bounds: {x: [0, 5], y: [0, 2], z: [0, 5]}
fixed_points: {period: 1}
orbit: {steps: 400}
