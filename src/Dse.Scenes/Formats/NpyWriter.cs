using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace Dse.Scenes.Formats;

/// <summary>NumPy's .npy, version 1, which holds any code exactly, negative ones too.</summary>
internal static class NpyWriter
{
    private const int HeaderBytes = 128;
    private const int PreambleBytes = 10;

    public static byte[] Encode(int width, int height, ReadOnlySpan<int> values)
    {
        string header = string.Create(CultureInfo.InvariantCulture, $"{{'descr': '<i4', 'fortran_order': False, 'shape': ({height}, {width}), }}");
        byte[] bytes = new byte[HeaderBytes + (values.Length * sizeof(int))];
        ((byte[])[0x93, .. "NUMPY"u8, 1, 0, HeaderBytes - PreambleBytes, 0]).CopyTo(bytes, 0);
        Encoding.ASCII.GetBytes(header.PadRight(HeaderBytes - PreambleBytes - 1) + "\n", bytes.AsSpan(PreambleBytes));
        for (int index = 0; index < values.Length; index++)
        {
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(HeaderBytes + (index * sizeof(int))), values[index]);
        }

        return bytes;
    }
}
