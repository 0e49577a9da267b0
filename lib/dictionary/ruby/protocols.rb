# Runs a project's own protocol and interface classes. framing/cosmos/script.cpp is the other side.
module Cosmos
  class Protocol
    attr_accessor :interface, :allow_empty_data, :extra

    def initialize(allow_empty_data = nil)
      @allow_empty_data = ConfigParser.handle_true_false_nil(allow_empty_data)
      reset
    end

    def reset = nil
    def connect_reset = reset
    def disconnect_reset = reset
    def read_data(data, extra = nil) = data.empty? ? :STOP : passed_on(data, extra)
    def write_data(data, extra = nil) = passed_on(data, extra)
    def read_packet(packet) = packet
    def write_packet(packet) = packet
    def post_write_interface(packet, data, *extra) = [packet, data, *extra]

    private

    def passed_on(data, extra) = Groundpipe.scope.openc3? ? [data, extra] : data
  end

  # For classes that derive from COSMOS's own protocols, whose work groundpipe does.
  class BurstProtocol < Protocol
    KIND = 'BURST'

    def initialize(*arguments)
      @groundpipe_words = [self.class::KIND, *arguments.map { |each| each.nil? ? 'nil' : each.to_s }]
      @discard_leading_bytes, sync, fill = native('opening')
      @sync_pattern = sync.empty? ? nil : sync
      @fill_fields = fill == 1
      super()
    end

    def reset = @data = ''.b

    def read_data(data, extra = nil)
      @data << data.b
      return :STOP if handle_sync_pattern

      packet, = reduce_to_single_packet
      packet.is_a?(Symbol) ? packet : passed_on(packet.byteslice(@discard_leading_bytes..), extra)
    end

    def handle_sync_pattern
      return if @sync_pattern.nil?

      start = @data.index(@sync_pattern)
      skipped = @data.slice!(0, start || [@data.size - @sync_pattern.size + 1, 0].max)
      Logger.warn("#{skipped.size} bytes before the sync pattern were skipped") unless skipped.empty?
      :STOP unless start
    end

    def reduce_to_single_packet
      size, packet = native('cut', @data)
      return :STOP if size.zero?

      @data.slice!(0, size)
      passed_on(packet.b, nil)
    end

    def write_packet(packet) = packet.tap { native('fill', packet.buffer(false)) }
    def write_data(data, extra = nil) = passed_on(data.b.tap { |bytes| native('wrap', bytes) }, extra)

    private

    def native(step, bytes = ''.b) = Groundpipe.ask(['protocol', step, @groundpipe_words], bytes)
  end

  %w[Length Terminated Fixed Slip Cobs Crc].each do |name|
    const_set("#{name}Protocol", Class.new(BurstProtocol) { const_set(:KIND, name.upcase) })
  end

  # The port is groundpipe's, so a class can only pass on what goes through it.
  class Interface
    attr_accessor :name, :target_names, :options, :read_protocols, :write_protocols
    alias cmd_target_names target_names
    alias tlm_target_names target_names
    attr_reader :groundpipe_protocols

    def initialize(*)
      @options = {}
      @read_protocols = []
      @write_protocols = []
      @groundpipe_protocols = []
    end

    def add_protocol(klass, arguments, direction)
      is_ours = klass.const_defined?(:KIND, false) && klass.name.start_with?('Cosmos::')
      file = is_ours ? klass::KIND : Object.const_source_location(klass.name).first
      @groundpipe_protocols << [direction == :PARAMS ? 'READ_WRITE' : direction.to_s, file, *Groundpipe.words(arguments)]
    end

    def groundpipe_set_up(setup)
      setup.each do |keyword, first, *rest|
        @name = first if keyword == 'NAME'
        @target_names = [first, *rest].compact if keyword == 'TARGETS'
        set_option(first, rest) if keyword == 'OPTION'
      end
    end

    def set_option(name, values) = @options[name.upcase] = values
    def connected? = true
    def write(*) = raise('a protocol cannot send anything of its own here')
    alias write_interface write
    alias write_raw write
  end

  class LinkInterface < Interface
    attr_accessor :groundpipe_taken, :groundpipe_given

    def initialize(*arguments)
      super()
      protocol = Groundpipe.words(arguments.drop(self.class::OWN_ARGUMENTS))
      @groundpipe_protocols << ['READ_WRITE', *protocol] if ConfigParser.handle_nil(protocol.first)
    end

    def connect = nil
    def write(packet) = @groundpipe_taken << packet.buffer
    def write_interface(data, _extra = nil) = @groundpipe_taken << data
    def read = @groundpipe_given.shift || throw(:starved)
    def read_interface = Groundpipe.scope.openc3? ? [@groundpipe_given.shift || throw(:starved), nil] : @groundpipe_given.shift || throw(:starved)
  end

  { TcpipClient: 5, TcpipServer: 4, Serial: 7, Udp: 99 }.each do |name, count|
    const_set("#{name}Interface", Class.new(LinkInterface) { const_set(:OWN_ARGUMENTS, count) })
  end

  class Definitions
    def initialize(kind) = @kind = kind
    def packet(target, name) = Packet.new(target, name, nil, nil, Groundpipe.ask(['blank', @kind, target, name]), kind: @kind)

    def identify(bytes, targets = nil)
      names = Groundpipe.ask(['identify', @kind, targets], bytes.b)
      names && Packet.new(*names, nil, nil, bytes, kind: @kind)
    end
    alias identify! identify
  end

  class System
    def self.commands = Definitions.new('CMD')
    def self.telemetry = Definitions.new('TLM')
  end
end

module Groundpipe
  def self.words(arguments) = arguments.map { |each| each.nil? ? 'nil' : each.to_s }

  class ProtocolRunner
    STEPS = %i[write_packet write_data post_write_interface read_data read_packet].freeze
    MOST_PACKETS = 100_000

    def initialize(protocol, setup)
      @protocol = protocol
      protocol.interface = Cosmos::Interface.new
      protocol.interface.groundpipe_set_up(setup)
      protocol.interface.read_protocols << protocol
      protocol.interface.write_protocols << protocol
      protocol.connect_reset
    end

    def describe(_bytes) = [STEPS.reject { |step| @protocol.method(step).owner == Cosmos::Protocol }.map(&:to_s), []]
    def write_packet(bytes) = sent(@protocol.write_packet(Cosmos::Packet.in_hand(bytes))).buffer
    def write_data(bytes) = sent(first_of(@protocol.write_data(bytes)))
    def post_write_interface(bytes, data) = @protocol.post_write_interface(Cosmos::Packet.in_hand(bytes), data).then { nil }

    # A class gives what it has buffered when it is asked with no data.
    def read_data(bytes)
      packets = []
      while (data = first_of(@protocol.read_data(bytes))).is_a?(String) && !data.empty?
        raise "it gives more than #{MOST_PACKETS} packets at once" if (packets << data.b).size > MOST_PACKETS

        bytes = ''.b
      end
      raise 'it asked to disconnect' if data == :DISCONNECT

      packets
    rescue StandardError
      @protocol.connect_reset
      packets.empty? ? raise : packets.tap { Cosmos::Logger.error($!.message) }
    end

    def read_packet(bytes, *names) = received(@protocol.read_packet(Cosmos::Packet.new(*names, nil, nil, bytes)))

    private

    def first_of(result) = result.is_a?(Array) ? result.first : result
    def sent(result) = result.nil? || result.is_a?(Symbol) ? raise("it stopped the command (#{result.inspect})") : result
    def received(packet) = packet.is_a?(Cosmos::Packet) ? [packet.buffer, packet.target_name, packet.packet_name] : nil
  end

  class InterfaceRunner < ProtocolRunner
    STEPS = { write: 'write_packet', write_interface: 'write_data', read_interface: 'read_data', read: 'read_packet' }.freeze
    NOT_RUN = { convert_packet_to_data: 'write_packet', convert_data_to_packet: 'read_packet' }.freeze

    def initialize(interface, setup)
      raise 'it has a link of its own, not TCP, UDP or a serial line' unless interface.is_a?(Cosmos::LinkInterface)

      @interface = interface
      interface.groundpipe_set_up(setup)
      interface.groundpipe_taken = []
      interface.connect
      raise 'it writes when it connects, which is not done here' unless interface.groundpipe_taken.empty?
    end

    def describe(_bytes)
      steps = STEPS.reject { |step, _| @interface.method(step).owner == Cosmos::LinkInterface }.values
      [steps + NOT_RUN.select { |step, _| @interface.respond_to?(step, true) }.values, @interface.groundpipe_protocols]
    end

    def write_packet(bytes)
      refuse(:convert_packet_to_data)
      taken { @interface.write(Cosmos::Packet.in_hand(bytes)) }
    end

    def write_data(bytes) = taken { @interface.write_interface(bytes) }

    def read_packet(bytes, *names)
      refuse(:convert_data_to_packet)
      @interface.groundpipe_given = [Cosmos::Packet.new(*names, nil, nil, bytes)]
      received(catch(:starved) { @interface.read })
    end

    def read_data(bytes)
      @interface.groundpipe_given = [bytes]
      [first_of(catch(:starved) { @interface.read_interface })].compact
    end

    private

    def refuse(step) = @interface.respond_to?(step, true) && raise("it has a method #{step}, which is not run here")

    def taken
      @interface.groundpipe_taken = []
      yield
      count = @interface.groundpipe_taken.size
      count == 1 ? @interface.groundpipe_taken.first : raise("it writes #{count} times for one command")
    end
  end

  @runners = {}

  # An instance with a number keeps its state; one without is made afresh.
  def self.link(scope, path, arguments, setup, number, step, rest, bytes)
    Cosmos::Logger.complaints.clear
    runner = @runners[number] || scope.with_names do
      setup.each { |keyword, name, value| ENV[name] = value if keyword == 'ENV' && name }
      object = scope.class_in(path).new(*arguments)
      object.is_a?(Cosmos::Interface) ? InterfaceRunner.new(object, setup) : ProtocolRunner.new(object, setup)
    end
    @runners[number] = runner if number
    [runner.public_send(step, bytes, *rest), Cosmos::Logger.complaints]
  end
end
