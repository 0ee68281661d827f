/** Reading and checking a case, section by section. */
@NullMarked
package org.crossdiff.cli.casefile;

import org.jspecify.annotations.NullMarked;
