"""What is asked of one antenna: values, sweeps, resonances and pulses, each with only the digits that are right.

Every value comes from the `Solver` of `values`, which chooses between `fastpath` and `reference`. From there:

- One admittance: `port_figures` derives Z, S11 and the VSWR, and `records` puts them beside the antenna's sizes.
  `delta_gap` gives G for a source of no width, and `mutual` the coupling to a twin.
- A sweep: `sweeps` solves a range of frequency or length, `cable` moves the reference plane, and `sweep_files` writes
  CSV or Touchstone. `network` makes a scikit-rf Network of admittances.
- The current and the charge are in `curves`, the far field in `patterns`, and the near field in `near_fields`. `cells`
  writes their digits.
- Resonances: `sign_changes` brackets the zeros of B, `reactance_zeros` refines them, and `resonances` is the public
  function. `cavity` knows the radii that a search or a sweep must avoid.
- The response in time: `pulses`.
"""
