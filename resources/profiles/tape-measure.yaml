# A simulated robot, measured with a tape to the millimetre. Lengths are in metres and angles in radians.
# Its true radii are 0.0492 and 0.0503, and its true baseline is 0.31. Try:
#   wheelwright calibrate --profile tape-measure.yaml
version: 1
name: Tape-measure example

wheels:
  left_radius: 0.05
  right_radius: 0.05
  baseline: 0.3

encoders:
  ticks_per_rev: 4096

# Each drive was steered by the robot's own odometry, with the geometry in driven_with.
wheel_runs:
  - kind: line
    name: Three metres ahead
    driven_with: { left_radius: 0.05, right_radius: 0.05, baseline: 0.3 }
    planned: 3
    distance: 2.963
    sideways: 0.317 # to the left
  - kind: spin
    name: Five turns
    driven_with: { left_radius: 0.05, right_radius: 0.05, baseline: 0.3 }
    direction: counterclockwise
    turns: 5
    left_over: -1.165 # it stopped short
  - kind: square
    name: Square, clockwise
    driven_with: { left_radius: 0.05, right_radius: 0.05, baseline: 0.3 }
    direction: clockwise
    side: 1
    forward: -0.202
    sideways: -0.327
  - kind: square
    name: Square, counterclockwise
    driven_with: { left_radius: 0.05, right_radius: 0.05, baseline: 0.3 }
    direction: counterclockwise
    side: 1
    forward: 0.027
    sideways: -0.024
