# The flow of water through a borehole, in m³ a year: a usual test of surrogates.
# The inputs are the radii of the hole and of influence, the transmissivity and the head of the
# upper aquifer and then of the lower, the length of the hole, and its conductivity.
BEGIN { FS = ","; print "flow" }
NR > 1 {
  spread = log($2 / $1)
  resistance = spread * (1 + 2 * $7 * $3 / (spread * $1 ^ 2 * $8) + $3 / $5)
  printf "%.17g\n", 2 * atan2(0, -1) * $3 * ($4 - $6) / resistance
  fflush()
}
