// Records what RxJava does for rows of docs/from-rxjava.md, with the placeholders of run-recipe.ts. On Debian:
//   apt-get install default-jdk librx-java libreactive-streams-java
//   java -cp /usr/share/java/rxjava.jar:/usr/share/java/reactive-streams.jar Record.java > rxjava-traces.jsonl
import io.reactivex.rxjava3.core.*;
import io.reactivex.rxjava3.plugins.RxJavaPlugins;
import io.reactivex.rxjava3.schedulers.TestScheduler;
import java.util.*;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;

public class Record {
  static final TimeUnit MS = TimeUnit.MILLISECONDS;
  static final String ITEMS = "10:a 21:bb 32:bb 43:cc 103:bb 114:ddd";
  static final Flowable<String> other = scripted("15:x 57:y 68:|");
  static final Flowable<String> pause = scripted("27:x 28:|");
  static TestScheduler clock;

  public static void main(String[] args) {
    RxJavaPlugins.setComputationSchedulerHandler(scheduler -> clock);
    row("scan(seed, accumulator)", source -> source.scan("seed", String::concat));
    row("reduce(seed, accumulator)", source -> source.reduce("seed", String::concat).toFlowable());
    row("elementAt(n)", source -> source.elementAt(2).toFlowable());
    row("elementAt(n, value)", source -> source.elementAt(2, "v").toFlowable());
    row("last(value)", source -> source.last("v").toFlowable());
    row("distinctUntilChanged(key)", source -> source.distinctUntilChanged(String::length));
    row("startWith(other)", source -> source.startWith(other));
    row("concatMap(f)", source -> source.concatMap(x -> f(x)));
    row("buffer(time, unit)", source -> source.buffer(25, MS));
    row("Completable.timer(time, unit)", source -> Completable.timer(25, MS).toFlowable());
    row("fromOptional(value)", source -> Flowable.fromOptional(Optional.of("v")));
    row("interval(delay, period, unit)", source -> Flowable.interval(25, 60, MS));
    row("take(time, unit)", source -> source.take(25, MS));
    row("skip(time, unit)", source -> source.skip(25, MS));
    row("takeLast(n, time, unit)", source -> source.takeLast(2, 25, MS));
    row("skipLast(time, unit)", source -> source.skipLast(25, MS));
    row("takeUntil(p)", source -> source.takeUntil((String x) -> x.length() > 1));
    row("buffer(n, m)", source -> source.buffer(2, 3));
    row("buffer(other, wait)", source -> source.buffer(other, x -> pause));
    row("flatMap(f, combiner)", source -> source.flatMap(x -> f(x), String::concat));
    row("flatMap(f, onError, onComplete)", source -> source.flatMap(x -> f(x), e -> other, () -> f("end")));
    row("concatMapDelayError", source -> source.concatMapDelayError(x -> f(x)));
    row("switchMapDelayError", source -> source.switchMapDelayError(x -> f(x)));
    row("concatMapEagerDelayError", source -> source.concatMapEagerDelayError(x -> f(x), true));
    row("concatArrayEagerDelayError", source -> Flowable.concatArrayEagerDelayError(source, other));
    row("zip(a, b, combiner)", source -> Flowable.zip(source, other, String::concat));
    row("combineLatestDelayError",
        source -> Flowable.combineLatestDelayError(List.of(source, other), x -> "" + x[0] + x[1]));
    row("withLatestFrom(a, b, combiner)", source -> source.withLatestFrom(source, other, (x, y, z) -> x + y + z));
    row("timeout(time, unit, other)", source -> source.timeout(25, MS, other));
    row("timeout(other, wait)", source -> source.timeout(other, x -> pause));
    row("delay(other, wait)", source -> source.delay(other, x -> pause));
    row("onErrorReturnItem(value)", source -> source.onErrorReturnItem("v"));
    row("onErrorResumeWith(other)", source -> source.onErrorResumeWith(other));
    row("retry(n, p)", source -> source.retry(2, e -> true));
    row("publish(selector)", source -> source.publish(x -> x.zipWith(x.skip(1), (y, z) -> List.of(y, z))));
    row("replay(selector, n)", source -> source.replay(x -> x.zipWith(x.skip(1), (y, z) -> List.of(y, z)), 2));
    row("replay(n).refCount()", source -> source.replay(2).refCount());
    row("toSingleDefault(value)", source -> source.ignoreElements().toSingleDefault("v").toFlowable());
  }

  static Flowable<String> f(String x) {
    return scripted("7:" + x + "1 26:" + x + "2 27:|");
  }

  static Flowable<String> scripted(String script) {
    return Flowable.create(out -> {
      Scheduler.Worker worker = clock.createWorker();
      out.setDisposable(worker);
      for (String word : script.split(" ")) {
        String[] parts = word.split(":");
        worker.schedule(() -> {
          if (parts[1].equals("|")) out.onComplete();
          else if (parts[1].equals("#")) out.onError(new Exception("boom"));
          else out.onNext(parts[1]);
        }, Long.parseLong(parts[0]), MS);
      }
    }, BackpressureStrategy.BUFFER);
  }

  static void row(String name, Function<Flowable<String>, Flowable<?>> build) {
    List<String> traces = new ArrayList<>();
    for (String script : List.of(ITEMS + " 125:|", ITEMS + " 125:#", "125:|")) {
      clock = new TestScheduler();
      List<String> words = new ArrayList<>();
      build.apply(scripted(script)).subscribe(
          x -> words.add(clock.now(MS) + ":" + x.toString().replace(" ", "")),
          e -> words.add(clock.now(MS) + ":#" + (e.getClass() == Exception.class
              ? e.getMessage() : e.getClass().getSimpleName().replace("Exception", "Error"))),
          () -> words.add(clock.now(MS) + ":|"));
      clock.advanceTimeBy(1000, MS);
      traces.add(String.join(" ", words));
    }
    System.out.println(traces.stream().collect(Collectors.joining("\", \"", "[\"" + name + "\", \"", "\"]")));
  }
}
