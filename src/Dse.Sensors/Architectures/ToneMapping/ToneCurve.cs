namespace Dse.Sensors.Architectures.ToneMapping;

/// <summary>
/// One frame's codes. The frame is cut into stretches in which neither the code nor the window changes. The first stretch is
/// saturation, with code 0, and the last runs on past the frame's end. A window with no codes shows the next code.
/// </summary>
internal sealed class ToneCurve
{
    public ToneCurve(ReferenceSchedule schedule, int[] codesByWindow)
    {
        var ends = new List<Tick> { schedule.StartOf(0) };
        var stretches = new List<(int Code, int Window)> { (0, 0) };
        var currents = new List<double> { schedule.StartOf(0).CurrentEs };
        for (int window = 0; window < codesByWindow.Length; window++)
        {
            int codes = codesByWindow[window];
            for (int code = 0; code < Math.Max(1, codes); code++)
            {
                ends.Add(codes == 0 ? schedule.StartOf(window + 1) : schedule.CodeEdge(window, code + 1, codes));
                stretches.Add((Math.Min(currents.Count, CodeSharing.Codes), window));
                if (codes > 0)
                {
                    currents.Add((ends[^2].CurrentEs + ends[^1].CurrentEs) / 2);
                }
            }
        }

        (Ends, Stretches, CurrentsEs) = ([.. ends[..^1]], [.. stretches], [.. currents]);
    }

    /// <summary>The end of each stretch but the last.</summary>
    public Tick[] Ends { get; }

    public (int Code, int Window)[] Stretches { get; }

    /// <summary>What each code stands for: the middle of the currents of its own window that give it.</summary>
    public double[] CurrentsEs { get; }
}
