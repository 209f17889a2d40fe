description: The coexistence branch in mu, with its flip proven to 20 digits
model: square_root
parameters: {delta: 0.85, mu: 3, alpha: 1.05, beta: 1.999, gamma: 1.467}
start: {x: 0.55, y: 0.45}
continuation: {parameter: mu, range: [1, 4.5]}
certify: {digits: 20}
