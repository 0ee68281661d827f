package org.crossdiff.internal.parallel;

/**
 * What one rank has sent.
 *
 * @param collectives the messages in which all ranks took part
 * @param messages those to single ranks, and {@code bytes} their size
 * @param seconds the wall time of both, which is mostly waiting
 */
public record Traffic(long collectives, long messages, long bytes, double seconds) {}
