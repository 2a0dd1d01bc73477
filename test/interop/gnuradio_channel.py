"""Usage: gnuradio_channel.py IN.cf32 OUT.cf32 JSON, where JSON holds the arguments of channels.channel_model."""
import json
import sys

from gnuradio import blocks, channels, gr

source_path, sink_path, settings_text = sys.argv[1:]
settings = json.loads(settings_text)
settings["taps"] = [complex(*tap) for tap in settings["taps"]]

sink = blocks.file_sink(gr.sizeof_gr_complex, sink_path)
flowgraph = gr.top_block()
flowgraph.connect(blocks.file_source(gr.sizeof_gr_complex, source_path), channels.channel_model(**settings), sink)
flowgraph.run()
sink.close()
