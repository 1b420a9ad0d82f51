# Completes from hartctl's own help and lists. It never opens a link.
_hartctl() {
  local program=${COMP_WORDS[0]} typed=${COMP_WORDS[COMP_CWORD]} verbs verb='' device=generic at words=''
  verbs=$("$program" --help | sed -n '/^Verbs:/,$s/^  \([a-z]\+\) .*/\1/p')
  for ((at = 1; at < COMP_CWORD; at++)); do
    [[ ${COMP_WORDS[at - 1]} == --device ]] && device=${COMP_WORDS[at]}
    [[ -z $verb ]] && grep -qxF -- "${COMP_WORDS[at]}" <<<"$verbs" && verb=${COMP_WORDS[at]}
  done
  if [[ $typed == -* ]]; then
    words=$({ "$program" --help; "$program" ${verb:+"$verb"} --help; } | grep -oE '^  --[a-z-]+' | sort -u)
  elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == --device ]]; then
    words=$("$program" commands --device '?' 2>&1 | sed 's/.*the devices are //; s/,//g')
  elif [[ -z $verb ]]; then
    words=$verbs
  elif [[ $verb == call || $verb == commands ]]; then
    words=$("$program" commands --device "$device" 2>/dev/null | awk '{print $2}')
  elif [[ $verb == run ]]; then
    words=$("$program" run --device "$device" 2>/dev/null | grep -oE '^[a-z-]+')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$typed")
}
complete -o default -F _hartctl hartctl
