package org.crossdiff.internal.domain;

final class GraphDomain {}
