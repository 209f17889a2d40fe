# cmake -DINPUT=file -DNAME=array -DOUTPUT=file.c -P Embed.cmake
# Writes a file's bytes, and a zero after them, as a C array.
file(READ "${INPUT}" bytes HEX)
string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
file(WRITE "${OUTPUT}" "const unsigned char ${NAME}[] = {${bytes}0};\n")
