# cmake -DINPUT=files -DNAME=array -DOUTPUT=file.c -P Embed.cmake
# Writes the files' bytes, and a zero after them, as a C array.
foreach(file IN LISTS INPUT)
  file(READ "${file}" more HEX)
  string(APPEND bytes "${more}")
endforeach()
string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
file(WRITE "${OUTPUT}" "const unsigned char ${NAME}[] = {${bytes}0};\n")
