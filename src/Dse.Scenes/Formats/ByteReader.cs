using System.Text;

namespace Dse.Scenes.Formats;

/// <summary>Buffered bytes that throw <see cref="EndOfStreamException"/> when they run out.</summary>
internal sealed class ByteReader(Stream stream)
{
    private const int MaxLineBytes = 1 << 16;

    private readonly byte[] buffer = new byte[1 << 16];
    private int position, length;

    public long Remaining => stream.CanSeek ? stream.Length - stream.Position + length - position : long.MaxValue;

    /// <summary>The next bytes, or fewer at the end.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (length - position < count)
        {
            buffer.AsSpan(position..length).CopyTo(buffer);
            (length, position) = (length - position, 0);
            length += stream.ReadAtLeast(buffer.AsSpan(length), count - length, throwOnEndOfStream: false);
        }

        return buffer.AsSpan(position, Math.Min(count, length - position));
    }

    public byte ReadByte() => position < length || Peek(1).Length == 1 ? buffer[position++] : throw new EndOfStreamException();

    public void Read(Span<byte> target)
    {
        int buffered = Math.Min(target.Length, length - position);
        buffer.AsSpan(position, buffered).CopyTo(target);
        position += buffered;
        stream.ReadExactly(target[buffered..]);
    }

    /// <summary>Header text up to the first byte that <paramref name="isEnd"/> accepts, which is consumed.</summary>
    public string ReadUntil(Func<char, bool> isEnd)
    {
        var text = new StringBuilder();
        for (char next; !isEnd(next = (char)ReadByte());)
        {
            if (text.Append(next).Length > MaxLineBytes)
            {
                throw new InvalidDataException($"a line of its header is longer than {MaxLineBytes} bytes");
            }
        }

        return text.ToString();
    }
}
