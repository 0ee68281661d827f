/** TOML as a tree of settings that know where they were written. */
@NullMarked
package org.crossdiff.cli.toml;

import org.jspecify.annotations.NullMarked;
