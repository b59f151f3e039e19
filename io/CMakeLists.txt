pinmatch_require(fmt libfmt-dev)
pinmatch_require(nlohmann_json nlohmann-json3-dev 3.9)

pinmatch_add_layer(io/base io USES problems LIBRARIES nlohmann_json::nlohmann_json)
# Compiled in, so that a user of the library needs no fmt, or may have another version.
target_link_libraries(pinmatch_headers_io_base INTERFACE fmt::fmt-header-only)

pinmatch_add_layer(io/readers io USES io/base LIBRARIES nlohmann_json::nlohmann_json ${io_libraries})
target_compile_definitions(pinmatch_layer_io_readers PRIVATE ZLIB_CONST)
pinmatch_add_layer(io/question io PRIVATELY_USES io/readers)
pinmatch_add_layer(io/writers io USES io/base PRIVATELY_USES io/readers)
