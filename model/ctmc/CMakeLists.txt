pbftsim_library(ctmc PUBLIC pbftsim::model PRIVATE Threads::Threads)
set_source_files_properties(kernels.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)
