description: Example 4, which looks like a limit cycle
model: three_species
parameters: {r: 1.95, a: 0.008, b: 0.099, c: 0.75, d: 0.0305, e: 0.235, f: 0.0075}
start: {x: 0.2, y: 0.3, z: 0.4}
bounds: {x: [0, 5], y: [0, 2], z: [0, 5]}
fixed_points: {period: 1}
orbit: {steps: 6000}
