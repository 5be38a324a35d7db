<?xml version="1.0" encoding="UTF-8"?>
<!--
  An example of a queue for image jobs, "imaging", beside the default one. Merge it into the
  cluster's capacity-scheduler.xml. The testbed loads this file as it is.
-->
<configuration>
  <property>
    <name>yarn.scheduler.capacity.root.queues</name>
    <value>default,imaging</value>
  </property>
  <property>
    <name>yarn.scheduler.capacity.root.default.capacity</name>
    <value>60</value>
  </property>
  <property>
    <name>yarn.scheduler.capacity.root.default.user-limit-factor</name>
    <value>2</value>
  </property>
  <property>
    <name>yarn.scheduler.capacity.root.imaging.capacity</name>
    <value>40</value>
    <description>The share of the cluster that image jobs can count on, in percent.</description>
  </property>
  <property>
    <name>yarn.scheduler.capacity.root.imaging.maximum-capacity</name>
    <value>75</value>
    <description>What they may borrow up to. Preemption takes the loan back.</description>
  </property>
  <property>
    <name>yarn.scheduler.capacity.root.imaging.user-limit-factor</name>
    <value>2</value>
    <description>Lets one user's job borrow too.</description>
  </property>
  <property>
    <name>yarn.scheduler.capacity.maximum-am-resource-percent</name>
    <value>0.5</value>
    <description>The share of a queue that masters may take. Small clusters need this much.</description>
  </property>
  <property>
    <name>yarn.scheduler.capacity.resource-calculator</name>
    <value>org.apache.hadoop.yarn.util.resource.DominantResourceCalculator</value>
    <description>Counts cores as well as memory: image jobs run out of cores first.</description>
  </property>
</configuration>
