description: Case 1, without harvesting, and the three fixed points
model: prey_harvesting
parameters: {r: 2, a: 2, b: 3, c: 0.8, h: 0}
start: {x: 0.4, y: 0.3}
bounds: {x: [0, 2], y: [0, 9]}
fixed_points: {period: 1}
continuation: {parameter: r, range: [2, 3.8]}
certify: {digits: 30}
sweep: {parameter: r, range: [2, 3.8], transient: 20000}
