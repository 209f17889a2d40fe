#include "output/gnuplot/png.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static void put_number(text *out, uint64_t value) {
    text_append(out,
                (const char[]){(char)(value >> 24U), (char)(value >> 16U), (char)(value >> 8U),
                               (char)value},
                4);
}

static void put_chunk(text *out, const char *type, const void *content, size_t size) {
    put_number(out, size);
    text_add(out, type);
    text_append(out, content, size);
    put_number(out, crc32_z(crc32_z(0, (const Bytef *)type, 4), content, size));
}

static void put_pixels(text *out, png_picture picture) {
    const size_t width = picture.columns + 1; /* a row begins with 0, for no filter */
    const size_t size = picture.rows * width;
    uLongf packed_size = compressBound(size);
    Bytef *rows = calloc(size, 1), *packed = malloc(packed_size);
    for (size_t row = 0; rows && row < picture.rows; row++)
        memcpy(rows + row * width + 1, picture.pixels + row * picture.columns, picture.columns);
    if (rows && packed && compress2(packed, &packed_size, rows, size, Z_BEST_SPEED) == Z_OK)
        put_chunk(out, "IDAT", packed, packed_size);
    else
        out->failed = true;
    free(rows);
    free(packed);
}

void png_encode(png_picture picture, text *out) {
    text header = {0};
    put_number(&header, picture.columns);
    put_number(&header, picture.rows);
    text_append(&header, "\x08\x03\0\0", 5); /* a byte for each pixel, into the palette */
    text_add(out, "\x89PNG\r\n\x1a\n");
    put_chunk(out, "IHDR", text_string(&header), header.count);
    put_chunk(out, "PLTE", picture.palette, 3 * picture.colours);
    put_pixels(out, picture);
    put_chunk(out, "IEND", "", 0);
    out->failed = out->failed || header.failed;
    text_free(&header);
}
