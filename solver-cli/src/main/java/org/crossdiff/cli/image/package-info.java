/** Reads segmented images, from TIFF, PNG and .npy files and folders of them, as one label for each voxel. */
@NullMarked
package org.crossdiff.cli.image;

import org.jspecify.annotations.NullMarked;
