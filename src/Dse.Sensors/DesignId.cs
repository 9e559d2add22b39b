using System.Buffers;
using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using Dse.Sensors.Parameters;

namespace Dse.Sensors;

/// <summary>
/// The hash that names a design in every campaign and release. Its recipe is part of the result format: see docs/results.md.
/// </summary>
internal static class DesignId
{
    private const int HashBytes = 10;

    [ThreadStatic]
    private static ArrayBufferWriter<byte>? scratch;

    public static string Of(Design design)
    {
        var message = scratch ??= new ArrayBufferWriter<byte>();
        message.ResetWrittenCount();
        AppendText(message, design.Architecture.Name);
        foreach (var parameter in design.Architecture.ParametersByName)
        {
            // Leaving defaults out keeps the id when a later release adds a parameter.
            double value = design[parameter];
            if (value == parameter.DefaultFor(design))
            {
                continue;
            }

            AppendText(message, parameter.Name);
            if (parameter.Kind == ParameterKind.Choice)
            {
                AppendText(message, parameter.Choices[(int)value]);
            }
            else
            {
                // Adding zero turns -0 into 0.
                BinaryPrimitives.WriteDoubleLittleEndian(message.GetSpan(sizeof(double)), value + 0.0);
                message.Advance(sizeof(double));
            }
        }

        Span<byte> hash = stackalloc byte[16];
        XxHash128.Hash(message.WrittenSpan, hash);
        return Convert.ToHexStringLower(hash[..HashBytes]);
    }

    private static void AppendText(ArrayBufferWriter<byte> message, string text)
    {
        var target = message.GetSpan((3 * text.Length) + 1);
        int length = Encoding.UTF8.GetBytes(text, target);
        target[length] = 0;
        message.Advance(length + 1);
    }
}
