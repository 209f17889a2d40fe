description: An orbit diagram with every branch. The paper states no values for it, so those of example 3 are used
model: three_species
parameters: {r: 1.65, a: 0.45, b: 0.93, c: 0.8, d: 0.45, e: 0.15, f: 2.25}
start: {x: 0.2, y: 0.3, z: 0.4}
bounds: {x: [0, 5], y: [0, 2], z: [0, 5]}
continuation: {parameter: r, range: [1.55, 3.5], from: all}
certify: {digits: 30}
sweep: {parameter: r, range: [1.55, 3.5], transient: 20000}
