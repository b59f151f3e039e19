# Fails unless the shared library exports just what LIST lists. That list only grows.
execute_process(COMMAND ${NM} --dynamic --defined-only --demangle ${LIBRARY} OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
string(REGEX REPLACE "\\[abi:[a-z0-9]*\\]|\\([^\n]*" "" text "${text}")
string(REGEX REPLACE "[0-9a-f]+ [A-Za-z] ([^\n]*)\n" "\\1;" exported "${text}")
file(STRINGS ${LIST} listed)
set(extra ${exported})
list(REMOVE_ITEM extra ${listed})
# Whether an inline destructor or a table of virtual functions is emitted here is the compiler's choice.
list(FILTER extra EXCLUDE REGEX "pinmatch::(InvalidInput|ReadError)")
# So is whether the public headers' constants are, which happens without optimization.
list(FILTER extra EXCLUDE REGEX "^pinmatch::(Covering|Multigraph|Rn3dm)::(max_[a-z]+|forever)$")
# These are in no public header. They are exported for pinmatch::io of the same release, and may come and go.
list(FILTER extra EXCLUDE REGEX "^pinmatch::problems::")
list(REMOVE_ITEM listed ${exported})
if(extra OR listed)
  message(FATAL_ERROR "Exported but not listed: ${extra}\nListed but not exported: ${listed}")
endif()
