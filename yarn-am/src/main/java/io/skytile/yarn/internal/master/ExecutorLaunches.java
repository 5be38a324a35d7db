package io.skytile.yarn.internal.master;

import io.skytile.yarn.internal.ExecutorPlan;
import io.skytile.yarn.internal.JvmLaunch;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Submission;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.api.records.ContainerLaunchContext;
import org.apache.hadoop.yarn.security.AMRMTokenIdentifier;

/**
 * How executors start. The RPC secret reaches them among the credentials, never as an argument.
 *
 * @param driverFile where they will find the driver's address
 */
record ExecutorLaunches(Submission submission, ExecutorPlan plan, String mainClass, Path driverFile)
    implements YarnContainers.Launches {

  @Override
  public ContainerLaunchContext of(String executor, String host) throws IOException {
    List<String> options =
        List.of(
            "--add-modules=jdk.incubator.vector",
            "-XX:+UseParallelGC",
            // The collector and the compiler would otherwise take threads for the whole node.
            "-XX:ActiveProcessorCount=" + Math.max(2, plan.container().cores()));
    List<String> program = List.of(mainClass, driverFile.toString(), executor, host);
    return new JvmLaunch(plan.heapMb(), options, Setting.EXECUTOR_JAVA_OPTIONS, program)
        .toContext(submission.settings(), submission.files(), credentials());
  }

  /** All but the token with which the master asks for containers. */
  private static Credentials credentials() throws IOException {
    Credentials own = UserGroupInformation.getLoginUser().getCredentials();
    Credentials passed = new Credentials();
    own.getSecretKeyMap().forEach(passed::addSecretKey);
    own.getTokenMap()
        .forEach(
            (alias, token) -> {
              if (!token.getKind().equals(AMRMTokenIdentifier.KIND_NAME)) {
                passed.addToken(alias, token);
              }
            });
    return passed;
  }
}
