add_executable(pedigree-draw main.cpp)
target_link_libraries(pedigree-draw PRIVATE pedigree_drawing pedigree_request)
