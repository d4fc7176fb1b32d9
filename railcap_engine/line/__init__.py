"""Line capacity: periods, throughput, freight paths and tonnes."""
