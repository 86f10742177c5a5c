package groundwalk.job;

import groundwalk.chain.Ensemble;
import groundwalk.chain.Sampler;
import groundwalk.model.Model;
import groundwalk.observable.Observable;
import java.io.Serializable;
import java.util.List;

/** One parameter point of a job: a model, a sampler, and their chains. */
public record Point(Ensemble ensemble) implements Serializable {
  public Model model() {
    return ensemble.process().model();
  }

  public int sites() {
    return model().sites();
  }

  public Sampler sampler() {
    return ensemble.process().sampler();
  }

  public List<Observable> observables() {
    return ensemble.measurement().observables();
  }

  /** The key that sets this point's length. */
  public Key lengthKey() {
    return Key.TIME;
  }

  /** A rough cost of one unit of chain time, to weigh points in the progress bar. */
  public double cost() {
    return sites() * (sites() + 200.0) / ensemble.process().timeUnit();
  }
}
