# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/ti,dlpc4422.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Texas Instruments DLPC4422 micromirror controller

maintainers:
  - The dlpc project <dlpc@example.invalid>

description:
  The DLPC4422 drives the mirrors, the light and the color wheel of a projector or
  a light engine. Its commands are those of its firmware, and products differ from
  TI's guide in the status word and the byte order. Either can be found by reading
  the chip, so give them only where that fails.

properties:
  compatible:
    const: ti,dlpc4422

  reg:
    maxItems: 1

  ready-gpios:
    description:
      ASICREADY, active while the chip can take a command. The line's interrupt is
      used if it has one.
    maxItems: 1

  reset-gpios:
    description: Holds the chip in reset while active.
    maxItems: 1

  light-gpios:
    description:
      Active while the light may shine, as on the enable input of the LED's driver.
      It needs a resistor that keeps it inactive while nothing drives it. Its
      level is read back.
    maxItems: 1

  interlock-gpios:
    description:
      Active while light is allowed, as by a lid's switch. The briefest opening
      inhibits the light. It must have an interrupt, and needs a resistor that
      makes it inactive when the wire is cut. It is no substitute for an
      interlock in hardware.
    maxItems: 1

  trigger-in-gpios:
    description:
      An input of the host. Each edge to active is an event, and can start a
      step of a schedule. It must have an interrupt.
    maxItems: 1

  trigger-out-gpios:
    description:
      An output of the host, for a camera. It goes active as the light of each
      exposure begins, for 1 ms or half of the exposure if that is less.
    maxItems: 1

  vcc-supply:
    description: Powers the chip and its board.

  label:
    description: A name by which users can pick this controller.

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

  '#pwm-cells':
    description: Channels 0 to 7 are outputs, and 8 and 9 capture inputs.
    const: 3

  '#thermal-sensor-cells':
    description: The sensor is the DMD's temperature, in whole degrees.
    const: 0

  big-endian:
    description: Fields of several bytes have the high byte first, as in TI's guide.
    type: boolean

  little-endian:
    description: Fields of several bytes have the low byte first.
    type: boolean

  ti,status-bytes:
    description: The bytes of status before each reply. TI's guide has 2.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 2]

  ti,no-status-read:
    description:
      The running firmware answers opcode 0x00, which TI's guide reserves for USB,
      with something other than 0. It must not be read, and the firmware is taken
      to be running.
    type: boolean

  ti,no-reset-count:
    description:
      Opcode 0x91 is not the count of resets in this firmware, and must not be read.
    type: boolean

  ti,dark-mode:
    description:
      The number of the projection mode (opcode 0x01) in which this firmware turns
      every mirror off. It cannot be 7, which is standby.
    $ref: /schemas/types.yaml#/definitions/uint32
    oneOf:
      - maximum: 6
      - minimum: 8
        maximum: 255
    default: 5

  ti,read-delay-us:
    description:
      How long the firmware needs between a request and the read of its reply.
      Giving it rules a repeated start out.
    minimum: 1000
    maximum: 200000
    default: 1000

  ti,boot-timeout-ms:
    description: The longest that the chip takes to answer after power-up or a reset.
    minimum: 2000
    maximum: 120000
    default: 20000

  ti,wheel-index-delay-millidegrees:
    description:
      The angle from the color wheel's mark to the start of the sequence, in steps
      of half a degree. It is measured for each projector, and the chip loses it,
      like the next two, at every reset.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 359500

  ti,wheel-fine-delay-millidegrees:
    description:
      That angle in steps of a tenth of a degree, for the first wheel and any second.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 2
    items:
      maximum: 359900

  ti,wheel-speed-millihertz:
    description:
      The speed of the first wheel and any second, where they are not locked to
      vsync, in steps of a quarter of a hertz.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 2
    items:
      minimum: 30000
      maximum: 195000

  ti,fans:
    description:
      The fan outputs that the host may control. TI's guide leaves out one byte of
      their command, so check that a fan follows it before relying on this.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 3
    items:
      minimum: 1
      maximum: 3

  ti,fan-frequencies-hz:
    description: The switching frequency of each fan in ti,fans.
    minItems: 1
    maxItems: 3
    items:
      enum: [24, 100000]
      default: 100000

patternProperties:
  '^command@(?!(0|00|15|30|90)$)[0-9a-f]{1,2}$':
    description: A command that this product adds to TI's, and that holds one unsigned number.
    type: object
    additionalProperties: false

    properties:
      reg:
        description:
          The opcode. It cannot be the status (0x00), the read request (0x15),
          programming mode (0x30) or the reset (0x90).
        maxItems: 1

      label:
        description: The name by which users know it.
        pattern: '^(?!uevent$)(?!.*_available)[a-z0-9_]{1,31}$'

      ti,bytes:
        description: The size of the number, in a write and in a reply.
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 4

      big-endian:
        description: The high byte is first. The default is the order of TI's commands.
        type: boolean

      little-endian:
        description: The low byte is first.
        type: boolean

      ti,range:
        description: The values that may be written. The default is all that fit.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        items:
          - description: the least
          - description: the greatest

      read-only:
        description: It cannot be written.
        type: boolean

      write-only:
        description: It cannot be read.
        type: boolean

      ti,light-switch:
        description: It switches the light. At most one command does.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        items:
          - description: the value for dark
          - description: the value for lit

    required:
      - reg
      - label
      - ti,bytes

    dependentSchemas:
      big-endian:
        properties:
          little-endian: false
      read-only:
        properties:
          write-only: false
      ti,light-switch:
        properties:
          read-only: false
          write-only: false

required:
  - compatible
  - reg

dependencies:
  ti,fan-frequencies-hz: ['ti,fans']

allOf:
  - if:
      required:
        - big-endian
    then:
      properties:
        little-endian: false

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        projector@1a {
            compatible = "ti,dlpc4422";
            reg = <0x1a>;
            label = "printer";
            ready-gpios = <&gpio 17 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 27 GPIO_ACTIVE_LOW>;
            vcc-supply = <&engine_supply>;
            #pwm-cells = <3>;
            #thermal-sensor-cells = <0>;
            little-endian;
            ti,status-bytes = <0>;
            ti,wheel-index-delay-millidegrees = <123500>;
            ti,wheel-speed-millihertz = <120000>;
            ti,fans = <1 3>;
            ti,fan-frequencies-hz = <100000 24>;
        };
    };
  - |
    #include <dt-bindings/gpio/gpio.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        projector@1a {
            compatible = "ti,dlpc4422";
            reg = <0x1a>;
            #address-cells = <1>;
            #size-cells = <0>;
            light-gpios = <&gpio 22 GPIO_ACTIVE_HIGH>;
            interlock-gpios = <&gpio 26 GPIO_ACTIVE_HIGH>;
            ti,no-status-read;
            ti,read-delay-us = <10000>;
            ti,boot-timeout-ms = <30000>;

            command@d2 {
                reg = <0xd2>;
                label = "uv_switch";
                ti,bytes = <1>;
                ti,light-switch = <0 7>;
            };

            command@d6 {
                reg = <0xd6>;
                label = "uv_current";
                ti,bytes = <2>;
                big-endian;
                ti,range = <20 900>;
            };
        };
    };
