using Moho.Seismology.Dispersion;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Inversion;

/// <summary>One model of the posterior, kept as it was when drawn.</summary>
/// <param name="Vs">At each depth of the profile.</param>
/// <param name="Roots">Of each surface wave.</param>
internal sealed record ProfileSample(TrialModel Model, float[] Vs, float[] Vp, double[][] Roots, double? RfMisfit)
{
    /// <param name="depthsKm">Below the sensor, and so from the top of any ice.</param>
    public static ProfileSample Of(ChainState state, Posterior posterior, GridAxis depthsKm)
    {
        TrialModel model = new();
        model.CopyFrom(state.Model);
        float[] vs = new float[depthsKm.Count];
        float[] vp = new float[depthsKm.Count];
        ElasticLayer rock = posterior.Site.Ice;
        double baseKm = rock.ThicknessKm;
        for (int i = 0, next = 0; i < depthsKm.Count; i++)
        {
            while (depthsKm[i] >= baseKm && next < model.Count)
            {
                rock = model.Elastic(next++);
                baseKm += rock.ThicknessKm;
            }

            (vs[i], vp[i]) = ((float)rock.Vs, (float)rock.Vp);
        }

        double[][] roots = [.. state.Roots.Select(wave => wave.ToArray())];
        return new(model, vs, vp, roots, posterior.Rfs?.Misfit(state.RfProducts, model.Gain));
    }
}
