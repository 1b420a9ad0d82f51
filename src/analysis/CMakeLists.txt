hart_add_library(analysis FOLDERS frames logs captures sound DEPENDS hart::hart hart::modbus)
hart_use_optional(hart_analysis PCAP pcap/pcap.h pcap FOLDER captures PKG_CONFIG libpcap)
hart_use_optional(hart_analysis SndFile sndfile.hh sndfile FOLDER sound PKG_CONFIG sndfile)
