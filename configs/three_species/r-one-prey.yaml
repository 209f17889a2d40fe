description: The point E2 of example 1, without the first prey, which proposition 4 calls a sink for all large r
model: three_species
parameters: {r: 1.85, a: 0.45, b: 0.99, c: 0.99, d: 0.39, e: 0.23, f: 2.3}
start: {x: 0, y: 0.17, z: 0.5}
continuation: {parameter: r, range: [1.1, 4]}
certify: {digits: 30}
