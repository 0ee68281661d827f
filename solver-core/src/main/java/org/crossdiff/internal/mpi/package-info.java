/** The binding to Open MPI and MPICH. Nothing native is loaded unless a launcher has started several ranks. */
@NullMarked
package org.crossdiff.internal.mpi;

import org.jspecify.annotations.NullMarked;
