description: Case 2, with light harvesting
model: prey_harvesting
parameters: {r: 2, a: 1.5, b: 3, c: 0.9, h: 0.02}
start: {x: 0.4, y: 0.3}
continuation: {parameter: r, range: [2, 3.8]}
certify: {digits: 30}
sweep: {parameter: r, range: [2, 3.8], transient: 20000}
