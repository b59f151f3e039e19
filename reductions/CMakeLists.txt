pinmatch_add_layer(reductions core USES problems LIBRARIES NTL::NTL)
