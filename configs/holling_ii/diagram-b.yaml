description: The orbit diagram in b. The paper states no value of a, so 0.9 is chosen here
model: holling_ii
parameters: {r: 2.99, a: 0.9, b: 0.4, c: 0.27, d: 0.6}
start: {x: 0.2, y: 0.4}
bounds: {x: [0, 2], y: [0, 9]}
continuation: {parameter: b, range: [0.2, 1.4], from: all}
certify: {digits: 30}
sweep: {parameter: b, range: [0.2, 1.4], transient: 20000}
