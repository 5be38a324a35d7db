package io.skytile.yarn.internal.spark;

import org.apache.spark.SparkContext;
import org.apache.spark.deploy.security.HadoopDelegationTokenManager;
import org.apache.spark.rpc.RpcAddress;
import org.apache.spark.scheduler.cluster.CoarseGrainedSchedulerBackend;
import scala.Option;
import scala.collection.immutable.Seq;
import scala.concurrent.Future;

/** The driver's end of the executors' connections. The master's allocator owns their containers. */
final class Backend extends CoarseGrainedSchedulerBackend {
  static final String APPLICATION_KEY = "spark.app.id";
  static final String ATTEMPT_KEY = "spark.app.attempt.id";

  private final SparkContext context;

  Backend(Scheduler scheduler, SparkContext context) {
    super(scheduler, context.env().rpcEnv());
    this.context = context;
  }

  @Override
  public String applicationId() {
    return conf().get(APPLICATION_KEY);
  }

  @Override
  public Option<String> applicationAttemptId() {
    return conf().getOption(ATTEMPT_KEY);
  }

  /** With a keytab, Spark fetches new tokens before the old ones expire, and sends them round. */
  @Override
  public Option<HadoopDelegationTokenManager> createTokenManager() {
    return conf().contains("spark.kerberos.keytab")
        ? Option.apply(
            new HadoopDelegationTokenManager(
                conf(), context.hadoopConfiguration(), driverEndpoint()))
        : Option.empty();
  }

  /** Spark has taken them out of use; the allocator sees that, and releases their containers. */
  @Override
  public Future<Object> doKillExecutors(Seq<String> executors) {
    return Future.successful(true);
  }

  @Override
  public DriverEndpoint createDriverEndpoint() {
    return new DriverEndpoint() {
      /** Only YARN knows whether it was preemption, which must not count against the tasks. */
      @Override
      public void onDisconnected(RpcAddress address) {
        Option<String> executor = addressToExecutorId().get(address);
        if (executor.isDefined()) {
          disableExecutor(executor.get());
        }
      }
    };
  }
}
