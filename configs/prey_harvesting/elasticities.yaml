description: Which parameters the predator's invasion and the onset of oscillations depend on most.
model: prey_harvesting
parameters: {a: 2, b: 3, c: 0.8, h: 0.1, r: 2}
start: {x: 0.27, y: 0.2}
continuation: {parameter: r, range: [1.3, 3]}
sensitivity: {}
