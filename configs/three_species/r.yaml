description: The interior point E4 of example 3
model: three_species
parameters: {r: 1.65, a: 0.45, b: 0.93, c: 0.8, d: 0.45, e: 0.15, f: 2.25}
start: {x: 0.6, y: 0.16, z: 0.5}
continuation: {parameter: r, range: [1.1, 4]}
