description: The orbit diagram in a
model: holling_ii
parameters: {r: 2.99, a: 0.75, b: 0.22, c: 0.27, d: 0.6}
start: {x: 0.2, y: 0.4}
bounds: {x: [0, 2], y: [0, 9]}
continuation: {parameter: a, range: [0.2, 0.99], from: all}
certify: {digits: 30}
sweep: {parameter: a, range: [0.2, 0.99], transient: 20000}
