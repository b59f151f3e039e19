pinmatch_add_layer(problems core LIBRARIES NTL::NTL)
target_include_directories(pinmatch_headers_problems INTERFACE ${PROJECT_SOURCE_DIR}/include)
