# A model: a prey x that grows by Ricker's rule, and a predator y. Put your own in its place.
name: "@"

# Each parameter, with its default. Greek letters work, as do 1/3 and 2*pi.
parameters: {r: 0.6, a: 1, b: 2, d: 0.8}

# Optional: names for parts of the equations.
let:
  caught: a*x*y

# Each variable, with its value at the next step. Write every product with *.
# The functions are sqrt exp log log10 pow sin cos tan asin acos atan sinh cosh tanh abs min max mod.
equations:
  x: x*exp(r*(1 - x)) - caught
  y: (1 - d)*y + b*caught

# Optional: a rough guess at a fixed point, and where orbits begin.
start: {x: 0.4, y: 0.4}
