description: Example 4 after four million steps, when the spiral has reached the sink
model: three_species
parameters: {r: 1.95, a: 0.008, b: 0.099, c: 0.75, d: 0.0305, e: 0.235, f: 0.0075}
start: {x: 0.2, y: 0.3, z: 0.4}
orbit: {transient: 4000000, steps: 1000}
