description: The orbit diagram in r
model: holling_ii
parameters: {r: 3, a: 0.6, b: 0.33, c: 0.2, d: 0.5}
start: {x: 0.2, y: 0.4}
bounds: {x: [0, 2], y: [0, 9]}
continuation: {parameter: r, range: [3, 4], from: all, max_period: 2}
certify: {digits: 30}
sweep: {parameter: r, range: [3, 4], transient: 20000}
