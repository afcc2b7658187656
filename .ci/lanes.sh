# Lets .ci/run keep every core busy. A lane is a function that takes its steps in order, beside the other lanes.
# After a failure no further step starts, those under way finish, and the run fails.

scratch=$(mktemp -d)
lanes=()

leave() {
  local status=$?
  if [[ -s $scratch/failed ]]; then echo "== FAILED: $(xargs <"$scratch/failed")" >&2; fi
  rm -rf "$scratch"
  exit $status
}
trap leave EXIT

# step NAME COMMAND…: the output is printed in one piece when the command ends.
step() {
  local name=$1 start=$SECONDS verdict=passed
  shift
  [[ ! -e $scratch/failed ]] || return 1
  flock "$scratch" echo "== $name started"
  "$@" &>"$scratch/$name.log" </dev/null || verdict=FAILED
  echo "== $name $verdict in $((SECONDS - start)) s" >>"$scratch/$name.log"
  [[ $verdict == passed ]] || echo "$name" >>"$scratch/failed"
  flock "$scratch" cat "$scratch/$name.log"
  [[ $verdict == passed ]]
}

# A plain `&` would have the lane ignore Ctrl-C.
lane() {
  (
    trap - INT
    lanes=()
    trap 'join_lanes || exit 1' EXIT
    "$@"
  ) &
  lanes+=($!)
}

# Waits for the lanes that this shell has started, and fails if one did.
join_lanes() {
  local pid status=0
  for pid in "${lanes[@]}"; do wait "$pid" || status=1; done
  lanes=()
  return $status
}
