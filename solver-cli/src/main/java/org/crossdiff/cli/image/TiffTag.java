package org.crossdiff.cli.image;

/** The fields of a TIFF directory that are read. */
enum TiffTag {
    SUBFILE_FLAGS(254),
    OLD_SUBFILE_TYPE(255),
    WIDTH(256),
    HEIGHT(257),
    BITS(258),
    COMPRESSION(259),
    PHOTOMETRIC(262),
    FILL_ORDER(266),
    DESCRIPTION(270),
    STRIP_OFFSETS(273),
    CHANNELS(277),
    ROWS_PER_STRIP(278),
    STRIP_BYTES(279),
    PLANAR(284),
    GROUP_3_OPTIONS(292),
    PREDICTOR(317),
    TILE_WIDTH(322),
    TILE_HEIGHT(323),
    TILE_OFFSETS(324),
    TILE_BYTES(325),
    SAMPLE_FORMAT(339),
    DEPTH(32997);

    final int code;

    TiffTag(int code) {
        this.code = code;
    }
}
