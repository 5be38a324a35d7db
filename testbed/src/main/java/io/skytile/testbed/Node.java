package io.skytile.testbed;

/** One worker, numbered from 1: a DataNode and a NodeManager on a loopback address of their own. */
record Node(int number) {
  String name() {
    return "node" + number;
  }

  /** 127.0.0.1 is left to the NameNode, the ResourceManager and clients. */
  String address() {
    return "127.0.0." + (number + 1);
  }

  String rack() {
    return number % 2 == 1 ? "/rack1" : "/rack2";
  }
}
