package org.crossdiff.internal.parallel;

/**
 * What one rank has sent.
 *
 * @param collectives the messages in which all ranks took part, and {@code collectiveBytes} its part in them
 * @param messages those to single ranks, and {@code bytes} their size
 */
public record Traffic(long collectives, long collectiveBytes, long messages, long bytes) {}
