description: The coexistence branch of case 1
model: prey_harvesting
parameters: {r: 2, a: 2, b: 3, c: 0.8, h: 0}
start: {x: 0.4, y: 0.3}
continuation: {parameter: r, range: [1.1, 3.8]}
